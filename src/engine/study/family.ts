import { modelDefinition } from '../models/registry';
import type { StudiedModel } from './types';

function isNestedIn(richer: string, simpler: string): boolean {
  return modelDefinition(richer).nested.some(({ name }) => name === simpler || isNestedIn(name, simpler));
}

/** The places, among the models of a study, of those that are special cases of this one. */
function nestedAmong(models: readonly StudiedModel[], { model }: StudiedModel): number[] {
  return [...models.keys()].filter((i) => isNestedIn(model, models[i].model));
}

/** The places of each richer model and of the one that it most directly extends, where the study has both. */
export function extensions(models: readonly StudiedModel[]): [richer: number, simpler: number][] {
  return models.flatMap((studied, richer) => {
    const nested = nestedAmong(models, studied);
    const isDirect = (i: number): boolean => !nested.some((other) => isNestedIn(models[other].model, models[i].model));
    return nested.filter(isDirect).map((simpler): [number, number] => [richer, simpler]);
  });
}

/** Starts the work of every model, each with the promised results of the models nested in it. */
export function simplestFirst<Work>(
  models: readonly StudiedModel[],
  start: (studied: StudiedModel, index: number, nested: Work[]) => Work,
): Work[] {
  const started = new Map<number, Work>();
  const workOf = (index: number): Work => {
    const work = started.get(index) ?? start(models[index], index, nestedAmong(models, models[index]).map(workOf));
    started.set(index, work);
    return work;
  };
  return models.map((_, index) => workOf(index));
}
