export const MANAGE_ORDERS = 'ordering:manage';
