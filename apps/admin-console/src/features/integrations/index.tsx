import type { RouteObject } from 'react-router';
import type { NavItem } from '../../app/navigation.js';

/** Only administrators reach these. */
export const integrationRoutes: RouteObject[] = [];

export const integrationNavItems: NavItem[] = [];
