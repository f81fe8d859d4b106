export {
  GENERATORS,
  findGenerator,
  generateSound,
  type GeneratedSound,
  type GeneratorDefinition,
} from './registry.ts';
