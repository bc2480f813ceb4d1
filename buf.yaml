version: v2
modules:
  - path: protos
lint:
  use:
    - STANDARD
    - COMMENTS
  # Google's API guidelines have Get and Create return the resource itself.
  except:
    - RPC_REQUEST_RESPONSE_UNIQUE
    - RPC_RESPONSE_STANDARD_NAME
  ignore:
    - protos/google
breaking:
  use:
    - FILE
  ignore:
    - protos/google
