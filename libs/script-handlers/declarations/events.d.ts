/* eslint-disable no-var */
/** Events, assets and connectors. */
declare var api: {
  readonly connectors: ConnectorsApi;
};
