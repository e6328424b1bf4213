import { Library } from '../vm/machine/builtin.ts';
import { arrays } from './arrays.ts';
import { bytes } from './bytes.ts';
import { environment } from './environment.ts';
import { escapes } from './escapes.ts';
import { formatting } from './format/format.ts';
import { higherOrder } from './higher-order.ts';
import { iniManifests } from './manifest/ini.ts';
import { jsonManifests } from './manifest/json.ts';
import { tomlManifests } from './manifest/toml.ts';
import { xmlManifests } from './manifest/xml.ts';
import { yamlManifests } from './manifest/yaml.ts';
import { numbers } from './numbers.ts';
import { objects } from './objects.ts';
import { parsing } from './parsing.ts';
import { sets } from './sets.ts';
import { strings } from './strings.ts';
import { types } from './types.ts';

export const standardLibrary = new Library(
  [
    types,
    numbers,
    arrays,
    higherOrder,
    sets,
    objects,
    strings,
    escapes,
    formatting,
    bytes,
    parsing,
    environment,
    jsonManifests,
    yamlManifests,
    tomlManifests,
    iniManifests,
    xmlManifests,
  ],
  { pi: Math.PI },
);
