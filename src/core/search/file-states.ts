export const fileStateLabels = { edited: 'File edited', deleted: 'File deleted', offline: 'Offline' };
