import {
  AssignRoles,
  ChangePassword,
  GetMe,
  GetUser,
  ListUsers,
  RegisterUser,
  UserView,
} from '@cleave/identity/application';
import { type Endpoint, get, pageOf, post, put } from '@cleave/shared/web';

export const userEndpoints: Endpoint[] = [
  post('users', RegisterUser, {
    summary: 'Register as a customer',
    creates: 'users/:id',
    strictRateLimit: true,
  }),
  get('users', ListUsers, { summary: 'List users', returns: pageOf(UserView) }),
  get('users/:id', GetUser, { summary: 'Get a user', returns: UserView }),
  put('users/:id/roles', AssignRoles, {
    summary: 'Replace a user’s roles, from their next token on',
  }),
  get('me', GetMe, { summary: 'Get the signed-in user', returns: UserView }),
  put('me/password', ChangePassword, {
    summary: 'Change the password, which ends all sessions',
    strictRateLimit: true,
  }),
];
