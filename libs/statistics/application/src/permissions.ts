export const READ_STATISTICS = 'statistics:read';
