export const exportFilter = () => {};
