import type { RuleChoice } from '../../model/define-model.ts';
import { InputError, unknownName } from '../../model/errors.ts';
import { parseNumber } from '../../model/numbers.ts';
import { OPTIONS, type OptionChanges, type Options, optionsWith, VARIANTS } from './options.ts';
import { PRESETS, type PresetName } from './presets.ts';

/** Each is a group of options that has `enabled`, or else `use` if the method can decide for itself. */
const SWITCHES = [
  'presolve',
  'recursion',
  'barrier',
  'cascade',
  'saddle',
  'sampling',
  'plateau',
  'excursion',
  'restart',
] as const;
type Switch = (typeof SWITCHES)[number];

function describeSwitch(name: Switch, options: Options): string {
  const [entries, group] = [OPTIONS[name], options[name]];
  const [, reason] = 'use' in entries ? entries.use : entries.enabled;
  const isOn = 'use' in group ? group.use !== 'never' : group.enabled;
  return `${reason} (by default ${!isOn ? 'off' : 'use' in group ? 'where it suits the model' : 'on'})`;
}

function switched(name: Switch, isOn: boolean): OptionChanges {
  return { [name]: 'use' in OPTIONS[name] ? { use: isOn ? 'always' : 'never' } : { enabled: isOn } };
}

/** What a user can give a preset. Those that are optional are recorded only when they are given. */
export function parametersOf(preset: PresetName) {
  const options = optionsWith(PRESETS[preset]);
  const switchFor = (name: Switch) =>
    ({
      type: 'boolean',
      optional: true,
      description: describeSwitch(name, options),
    }) as const;
  const bound = options.radius.variant === 'fixed' ? 'step bound' : 'first step bound';
  return {
    step: {
      type: 'number',
      above: 0,
      atMost: 1e6,
      default: options.radius.initial,
      description: `The ${bound}, as a fraction of each variable's size`,
    },
    penalty: {
      type: 'number',
      above: 0,
      atMost: 1e8,
      default: options.penalty.initial,
      description: "The first cost of missing a row, as a multiple of the objective's slope",
    },
    ...(Object.fromEntries(SWITCHES.map((name) => [name, switchFor(name)])) as Record<
      Switch,
      ReturnType<typeof switchFor>
    >),
    tune: {
      type: 'text',
      optional: true,
      check: (text: string): void => void changesIn(text),
      description: 'Any other options of the method, as in radius.widening=4,plateau.moves=2',
    },
  } as const;
}

/** Every option by its full name, such as `radius.widening`, with its default and reason. */
export function listOptions(): { name: string; default: number | boolean | string; reason: string }[] {
  return Object.entries(OPTIONS).flatMap(([group, entries]) =>
    Object.entries(entries).map(([name, [value, reason]]) => ({
      name: `${group}.${name}`,
      default: value,
      reason,
    })),
  );
}

function changeFrom(pair: string): OptionChanges {
  const [, fullName, text] = /^([^=]+)=(.+)$/.exec(pair) ?? [];
  if (!fullName) throw new InputError(`"${pair}" is not NAME=VALUE. Write tune=radius.widening=4.`);
  const known = listOptions();
  const option = known.find(({ name }) => name === fullName);
  if (!option) {
    const names = known.map(({ name }) => name);
    throw new InputError(`${unknownName('option', fullName, names)} "relinear rules --options" lists them.`);
  }
  const [group, name] = fullName.split('.');
  const choices: readonly (string | boolean)[] =
    typeof option.default === 'boolean' ? [true, false] : VARIANTS[group as keyof typeof VARIANTS];
  const isNumber = typeof option.default === 'number';
  const value = isNumber ? parseNumber(text) : choices.find((choice) => String(choice) === text);
  if (value === undefined || (typeof value === 'number' && value < 0)) {
    const wanted = isNumber ? 'a number of 0 or more' : choices.join(' or ');
    throw new InputError(`The option ${fullName} must be ${wanted}, not "${text}".`);
  }
  return { [group]: { [name]: value } };
}

const changesIn = (text: string): OptionChanges[] => (text.match(/[^\s,]+/g) ?? []).map(changeFrom);

/** A preset's options, as a rule's parameters have changed them. */
export function optionsFrom(preset: PresetName, parameters: RuleChoice['parameters']): Options {
  return optionsWith(
    PRESETS[preset],
    { radius: { initial: Number(parameters.step) }, penalty: { initial: Number(parameters.penalty) } },
    ...SWITCHES.map((name) => (name in parameters ? switched(name, parameters[name] === true) : {})),
    ...changesIn(String(parameters.tune ?? '')),
  );
}
