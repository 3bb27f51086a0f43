export type * from './api.js'
export {
  BindingError,
  bindingPlugin,
  bindingPlugin as default,
  createBinder,
  defineConverter,
  swaggerTransform,
} from './api.js'
