export const MANAGE_CATALOG = 'catalog:manage';
