import { Button, Center } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { IconAlertTriangle, IconLock, IconMapOff } from '@tabler/icons-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { Link, Outlet, useLocation, useNavigation, useRouteError } from 'react-router';
import type { Role } from '#domain';
import { renewWhenDue } from '../api/authentication.js';
import { MeContext, useHasRole, type Me } from '../api/me.js';
import { ModelContext, useModelQuery } from '../api/model.js';
import { useGet } from '../api/queries.js';
import { setSession, useSession } from '../api/session.js';
import { Page } from '../ui/page.js';
import { Empty, ErrorAlert, Loading } from '../ui/states.js';
import { Sidebar } from './sidebar.js';
import { ExpiredDialog, SignInPage } from './sign-in.js';

/** The sign-in form takes the place of any page, so a link still leads there afterwards. */
export function Shell(): ReactNode {
  const session = useSession();
  useWindowEvent('keydown', renewWhenDue);
  useWindowEvent('pointerdown', renewWhenDue);
  if (!session) return <SignInPage />;
  return (
    <>
      <Workspace />
      {session.expired && <ExpiredDialog session={session} />}
    </>
  );
}

function Workspace(): ReactNode {
  const me = useGet<Me>('/me');
  const model = useModelQuery();
  const main = useRef<HTMLElement>(null);
  const navigating = useNavigation().state !== 'idle';
  const section = useLocation().pathname.split('/')[1];
  useEffect(() => {
    main.current?.scrollTo(0, 0);
  }, [section]);

  if (!me.data || !model.data) {
    const error = me.error ?? model.error;
    return (
      <Center component="main" h="100vh" style={{ flexDirection: 'column', gap: 12 }}>
        {error ? <ErrorAlert error={error} onRetry={() => location.reload()} /> : <Loading />}
        {error && (
          <Button variant="subtle" onClick={() => setSession(undefined)}>
            Sign out
          </Button>
        )}
      </Center>
    );
  }
  return (
    <MeContext value={me.data}>
      <ModelContext value={model.data}>
        <Button
          className="skip-link"
          pos="absolute"
          m="xs"
          style={{ zIndex: 10 }}
          onClick={() => main.current?.focus()}
        >
          Skip to the content
        </Button>
        <div className="shell">
          <Sidebar />
          <main ref={main} tabIndex={-1} aria-busy={navigating}>
            <Outlet />
          </main>
        </div>
      </ModelContext>
    </MeContext>
  );
}

const HOME = (
  <Button component={Link} to="/" variant="default">
    Go to the start
  </Button>
);

export function RequireRole({ roles }: { roles: Role[] }): ReactNode {
  if (useHasRole(...roles)) return <Outlet />;
  return (
    <Page title="Not allowed">
      <Empty icon={IconLock} title="This page is not open to you" action={HOME}>
        It needs the role {roles.join(' or ')}. An administrator can add you to that team.
      </Empty>
    </Page>
  );
}

export function NotFound(): ReactNode {
  return (
    <Page title="Not found">
      <Empty icon={IconMapOff} title="There is no such page" action={HOME} />
    </Page>
  );
}

export function PageFailure(): ReactNode {
  const error = useRouteError();
  return (
    <Page title="Something went wrong">
      <Empty
        icon={IconAlertTriangle}
        title="This page could not be shown"
        action={<Button onClick={() => location.reload()}>Reload</Button>}
      >
        {error instanceof Error && `${error.message} `}If the server has been upgraded, reloading mends it.
      </Empty>
    </Page>
  );
}
