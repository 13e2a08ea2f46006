export const parseResponse = () => {};
