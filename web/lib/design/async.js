export const loadAsyncDesigner = () => {};
