import { createBrowserRouter, type RouteObject } from 'react-router';
import type { Role } from '#domain';
import { integrationRoutes } from '../features/integrations/index.js';
import { Loading } from '../ui/states.js';
import { NotFound, PageFailure, RequireRole, Shell } from './shell.js';

function forRoles(roles: Role[], children: RouteObject[]): RouteObject {
  return { element: <RequireRole roles={roles} />, children };
}

const pages: RouteObject[] = [forRoles(['ADMIN'], integrationRoutes), { path: '*', Component: NotFound }];

export const router = createBrowserRouter([
  {
    path: '/',
    Component: Shell,
    HydrateFallback: Loading,
    children: [{ ErrorBoundary: PageFailure, children: pages }],
  },
]);
