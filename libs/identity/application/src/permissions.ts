export const MANAGE_USERS = 'identity:manage';
