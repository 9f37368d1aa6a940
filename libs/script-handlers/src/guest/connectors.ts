/** A script's `api.connectors`. */
export const connectors = {};

/** The further globals of connectors. */
export const CONNECTOR_GLOBALS: Record<string, unknown> = {};
