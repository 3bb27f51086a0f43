// The same module for `import`, whose default export would otherwise be the whole CommonJS exports object.
export type * from './index.js'
export {
  BindingError,
  bindingPlugin,
  bindingPlugin as default,
  createBinder,
  defineConverter,
  swaggerTransform,
} from './index.js'
