import { UnsupportedOperationException } from '../exceptions.js';

export function noFeatureFlags(what: string): never {
  throw new UnsupportedOperationException(
    `${what} is not supported: Sepal has no feature flags. Keep the switch in a tag of a document, and read that.`,
  );
}

export function noNotifications(): never {
  throw new UnsupportedOperationException(
    'The notification service is not supported: Sepal has no push notifications. Create a task for the user, or call your own service with java.net.http.HttpClient.',
  );
}

export const InternalFeatures = new Proxy(
  {},
  {
    get: (target, key): unknown =>
      typeof key === 'string' && /^[A-Z]/.test(key)
        ? noFeatureFlags(`InternalFeatures.${key}`)
        : Reflect.get(target, key),
  },
);
