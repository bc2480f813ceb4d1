# One image holds both services. The command picks one: tables/PremiumGrid.Tables.dll or pricing/PremiumGrid.Pricing.dll.
ARG DOTNET_SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
ARG DOTNET_RUNTIME_IMAGE=mcr.microsoft.com/dotnet/aspnet:10.0

FROM ${DOTNET_SDK_IMAGE} AS build
WORKDIR /source
COPY . .
RUN dotnet publish services/PremiumGrid.Tables -o /app/tables -p:RunAnalyzers=false \
 && dotnet publish services/PremiumGrid.Pricing -o /app/pricing -p:RunAnalyzers=false

FROM ${DOTNET_RUNTIME_IMAGE}
WORKDIR /app
COPY --from=build /app .
USER $APP_UID
# GCgen0size, in hexadecimal, has the runtime collect garbage every 32 MB. Only the environment can set it.
ENV ASPNETCORE_HTTP_PORTS="" \
    DOTNET_GCgen0size=2000000 \
    Kestrel__Endpoints__Grpc__Url=http://0.0.0.0:50051 \
    Kestrel__Endpoints__Http__Url=http://0.0.0.0:8080 \
    Shutdown__DrainSeconds=4 \
    Logging__Console__FormatterName=json
EXPOSE 50051 8080
HEALTHCHECK --interval=5s --timeout=4s --start-period=30s CMD ["bash", "-c", \
  "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && grep -q '200 OK' <&3"]
ENTRYPOINT ["dotnet"]
CMD ["pricing/PremiumGrid.Pricing.dll"]
