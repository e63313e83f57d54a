export type Rgb = [red: number, green: number, blue: number];

export interface Ramp {
  title: string;
  /** Evenly spaced, from the weakest echo to the strongest. */
  colours: string[];
}

export const RAMPS = {
  // Samples of viridis, by van der Walt and Smith (CC0).
  viridis: {
    title: 'Viridis',
    colours: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  },
  grey: { title: 'Grey', colours: ['#000000', '#ffffff'] },
} satisfies Record<string, Ramp>;

export type RampName = keyof typeof RAMPS;

export const DEFAULT_RAMP: RampName = 'viridis';

/** The colour at a share from 0 to 1. */
export function colourAt({ colours }: Ramp, share: number): Rgb {
  const position = share * (colours.length - 1);
  const below = Math.min(Math.floor(position), colours.length - 2);
  const channel = (colour: string, index: number) => Number.parseInt(colour.slice(1 + 2 * index, 3 + 2 * index), 16);
  const mix = (index: number) =>
    Math.round(
      channel(colours[below], index) * (below + 1 - position) + channel(colours[below + 1], index) * (position - below),
    );
  return [mix(0), mix(1), mix(2)];
}

export function cssGradient({ colours }: Ramp): string {
  return `linear-gradient(to right, ${colours.join(', ')})`;
}
