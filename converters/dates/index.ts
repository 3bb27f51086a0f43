export { createDateConverter, type DateConverter } from './converter.js'
export { joinDateParts } from './parts.js'
export { checkDateOptions, type DateSettings } from './settings.js'
