import type { Class } from '@cleave/shared/application';
import type { Provider } from '@nestjs/common';
import {
  CONTROLLER_WATERMARK,
  INJECTABLE_WATERMARK,
  MODULE_METADATA,
} from '@nestjs/common/constants';
import { getMetadataArgsStorage, type MigrationInterface } from 'typeorm';

export function isInjectable(type: Class): boolean {
  return Reflect.hasOwnMetadata(INJECTABLE_WATERMARK, type);
}

export function isController(type: Class): boolean {
  return Reflect.hasOwnMetadata(CONTROLLER_WATERMARK, type);
}

export function isModule(type: Class): boolean {
  return Object.values(MODULE_METADATA).some((key) => Reflect.hasOwnMetadata(key, type));
}

/** A provider in Nest's long form, such as `{ provide, useFactory }`. */
export function isProvider(value: unknown): value is Provider {
  return typeof value === 'object' && value !== null && 'provide' in value;
}

export function isRecord(type: Class): boolean {
  return getMetadataArgsStorage().tables.some(({ target }) => target === type);
}

export function isMigration(type: Class): type is Class<MigrationInterface> {
  return typeof (type.prototype as Partial<MigrationInterface> | undefined)?.up === 'function';
}
