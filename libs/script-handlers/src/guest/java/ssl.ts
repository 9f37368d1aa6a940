import { UnsupportedOperationException } from '../exceptions.js';

function serverContext(): object {
  return {
    init(keyManagers?: unknown, trustManagers?: unknown): void {
      if ((keyManagers ?? trustManagers ?? null) === null) return;
      throw new UnsupportedOperationException(
        'A script cannot bring its own key or trust managers. To trust a certificate, start the server with NODE_EXTRA_CA_CERTS.',
      );
    },
  };
}

/** The server makes every call, so every context is the server's: certificates are always checked. */
export const SSLContext = { getDefault: serverContext, getInstance: serverContext };
