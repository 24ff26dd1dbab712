// tsyringe needs this before it loads. Bundlers run a CommonJS module only where its importer
// stands, which is after that importer's other imports, so it has a module to itself.
import 'reflect-metadata/lite';
