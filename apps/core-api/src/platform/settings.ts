import { resolve } from 'node:path';
import { z } from 'zod';
import { quote } from '#domain';
import { StartupError } from '#runtime';

const wholeNumber = (least: number, most = Number.MAX_SAFE_INTEGER): z.ZodType<number, string> => {
  const expected =
    most === Number.MAX_SAFE_INTEGER
      ? `a whole number from ${least} up`
      : `a whole number from ${least} to ${most}`;
  return z
    .string()
    .regex(/^\d+$/, expected)
    .transform(Number)
    .refine((value) => value >= least && value <= most, expected);
};
const milliseconds = wholeNumber(1, 2 ** 31 - 1);
const choice = <T extends string>(...values: [T, ...T[]]): z.ZodType<T> =>
  z.enum(values, `one of ${values.join(', ')}`);
const flag = choice('true', 'false').transform((value) => value === 'true');
const HOST = /^(\[[\da-f:]+\]|[\w.-]+)(:\d{1,5})?$/;

/** Each key is read from its name in capitals: `scriptTimeoutMs` from SEPAL_SCRIPT_TIMEOUT_MS. */
const settingsSchema = z.object({
  host: z.string().default('127.0.0.1'),
  port: wholeNumber(0, 65_535).default(8080),
  dataDir: z
    .string()
    .default('.sepal')
    .transform((path) => resolve(path)),
  databaseUrl: z
    .url({ protocol: /^postgres(ql)?$/, error: 'a URL such as postgres://user:password@host:5432/database' })
    .optional(),
  databaseConnections: wholeNumber(1, 1000).default(16),
  statementTimeoutMs: milliseconds.default(30_000),
  maxWaitingRequests: wholeNumber(1).default(512),
  adminPassword: z.string().optional(),
  tokenKey: z.string().min(32, 'at least 32 characters').optional(),
  secretKey: z.string().min(32, 'at least 32 characters').optional(),
  publicUrl: z.url({ protocol: /^https?$/, error: 'an http or https URL' }).optional(),
  jwtIssuer: z.string().optional(),
  jwtAudience: z.string().optional(),
  jwtPublicKey: z.string().optional(),
  jwtJwksUrl: z.url({ protocol: /^https?$/, error: 'an http or https URL' }).optional(),
  jwtUserClaim: z.string().default('sub'),
  jwtGroupsClaim: z.string().default('groups'),
  jwtScopeClaim: z.string().optional(),
  jwtScope: z.string().default('default'),
  signInAttempts: wholeNumber(1).default(5),
  lockoutSeconds: wholeNumber(1).default(900),
  scriptTimeoutMs: milliseconds.default(10_000),
  scriptMemoryMb: wholeNumber(16, 4096).default(64),
  asyncTimeoutMs: milliseconds.default(300_000),
  asyncAttempts: wholeNumber(1, 100).default(5),
  asyncBackoffMs: milliseconds.default(2000),
  asyncConcurrency: wholeNumber(1, 100).default(4),
  runRetentionDays: wholeNumber(1).default(14),
  runRetentionCount: wholeNumber(1).default(1_000_000),
  allowedHosts: z
    .string()
    .default('')
    .transform((list) =>
      list
        .toLowerCase()
        .split(/[,\s]+/)
        .filter(Boolean),
    )
    .refine((hosts) => hosts.every((host) => HOST.test(host)), 'host or host:port, separated by commas'),
  outboundTimeoutMs: milliseconds.default(30_000),
  outboundMaxBytes: wholeNumber(1).default(10 * 1024 * 1024),
  allowLocalRepositories: flag.default(false),
  webhookMaxBytes: wholeNumber(1).default(1024 * 1024),
  webhooksPerSecond: wholeNumber(1).default(50),
  uploadMaxBytes: wholeNumber(1).default(5 * 1024 ** 3),
  uploadExpirySeconds: wholeNumber(1).default(3600),
  reservationSeconds: wholeNumber(1).default(1800),
  sweepIntervalMs: milliseconds.default(60_000),
  s3Bucket: z.string().optional(),
  s3Endpoint: z.url({ protocol: /^https?$/, error: 'an http or https URL' }).optional(),
  s3Region: z.string().default('us-east-1'),
  s3AccessKey: z.string().optional(),
  s3SecretKey: z.string().optional(),
  s3PathStyle: flag.optional(),
  logLevel: choice('error', 'warn', 'info', 'http', 'debug').default('info'),
});

export type SettingValues = z.infer<typeof settingsSchema>;

const SECRET = /password|key|databaseUrl/i;

export function settingName(key: keyof SettingValues): string {
  return `SEPAL_${key.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

export const SETTING_NAMES = settingsSchema.keyof().options.map(settingName);

export function readSettings(environment: NodeJS.ProcessEnv): SettingValues {
  const keys = settingsSchema.keyof().options;
  const given = Object.fromEntries(
    keys.map((key) => [
      key,
      environment[settingName(key)] === '' ? undefined : environment[settingName(key)],
    ]),
  );
  const parsed = settingsSchema.safeParse(given);
  if (parsed.success) return parsed.data;

  const [issue] = parsed.error.issues as [z.core.$ZodIssue];
  const key = issue.path[0] as keyof SettingValues;
  const shown = SECRET.test(key) ? '' : `, not ${quote(given[key])}`;
  throw new StartupError(`${settingName(key)} must be ${issue.message}${shown}.`);
}

/** The settings of a running server, by which time the database and the token key are known. */
export interface Settings extends SettingValues {
  databaseUrl: string;
  tokenKey: string;
  /** `api` serves requests, `worker` works the queue, `all` does both. */
  role: 'all' | 'api' | 'worker';
}

/** Nest's token for Settings: `@Inject(SETTINGS)`. */
export const SETTINGS = Symbol('settings');
