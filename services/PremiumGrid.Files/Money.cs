using System.Collections.Frozen;

namespace PremiumGrid.Files;

/// <summary>An amount's text, apart from the currency sign or code before or after it.</summary>
/// <param name="Amount">All of the text, if it has no sign that is known.</param>
/// <param name="Sign">Empty if it has none.</param>
/// <param name="Currencies">A bit for each currency that it may be in. Two amounts can agree if they share one.</param>
public readonly record struct Money(string Amount, string Sign, ulong Currencies)
{
    public const ulong AnyCurrency = ulong.MaxValue;

    /// <summary>Listed, since other letters beside a number may change its size, as in 100k€ or 5 MIO.</summary>
    private static readonly string[] Spellings =
    [
        "USD $ US$ ＄", "EUR €", "GBP £ ￡", "JPY ¥ ￥ 円", "CNY RMB ¥ ￥ 元", "INR ₹ Rs Rs.", "CHF Fr. SFr.",
        "CAD $ C$ CA$", "AUD $ A$ AU$", "NZD $ NZ$", "HKD $ HK$", "SGD $ S$", "TWD $ NT$", "MXN $ MX$", "BRL R$",
        "ARS $", "CLP $", "COP $", "PEN S/", "KRW ₩ ￦ 원", "SEK kr kr.", "NOK kr kr.", "DKK kr kr.", "ISK kr kr.",
        "PLN zł", "CZK Kč", "HUF Ft", "RON lei", "BGN лв лв.", "RUB ₽ руб руб.", "UAH ₴ грн", "TRY ₺ TL", "ILS ₪",
        "ZAR R", "NGN ₦", "KES KSh", "GHS ₵ GH₵", "EGP E£", "MAD", "AED", "SAR", "QAR", "PKR ₨ Rs Rs.", "LKR Rs Rs.",
        "NPR Rs Rs.", "BDT ৳ Tk", "THB ฿", "MYR RM", "IDR Rp Rp.", "PHP ₱", "VND ₫", "KZT ₸",
    ];

    private static readonly FrozenDictionary<string, ulong> BySign = Spellings
        .SelectMany((signs, currency) => signs.Split(' ').Select(sign => (Sign: sign, Bit: 1UL << currency)))
        .AggregateBy(each => each.Sign, 0UL, (bits, each) => bits | each.Bit)
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    public static Money Read(string text)
    {
        var plain = new Money(text, "", AnyCurrency);
        var first = text.AsSpan().IndexOfAnyInRange('0', '9');
        var last = text.AsSpan().LastIndexOfAnyInRange('0', '9');
        if (first < 0)
        {
            return plain;
        }

        // A minus may be on either side of the sign. In India an amount often ends with /-.
        var minus = string.Concat(text[..first].Where(character => character is '-' or '−'));
        var before = text[..first].Trim('-', '−', ' ', '\u00A0', '\u202F');
        var after = text[(last + 1)..].Trim() is var rest and not "/-" ? rest : "";
        var currencies = Bits(before) & Bits(after);
        return currencies is 0 or AnyCurrency
            ? plain
            : new(minus + text[first..(last + 1)], before.Length > 0 ? before : after, currencies);
    }

    private static ulong Bits(string sign) => sign.Length == 0 ? AnyCurrency : BySign.GetValueOrDefault(sign);
}
