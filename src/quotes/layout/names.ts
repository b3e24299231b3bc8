export { FIELDS, VALUE_FIELDS } from '../fields';
