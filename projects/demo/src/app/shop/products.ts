/** Outlines in a box of 120 by 100, standing on y = 90. */
export const SHAPES = {
  vase: 'M51 12h18c-3 12-3 20 4 28 16 17 12 38-1 50H48c-13-12-17-33-1-50 7-8 7-16 4-28z',
  bowl: 'M18 48h84c0 19-12 32-28 37v5H46v-5c-16-5-28-18-28-37z',
  mug: 'M32 38h48v8c26-4 26 36 0 33q-1 11-11 11H43q-11 0-11-12zM80 53v19c16 2 16-21 0-19z',
  bottle: 'M54 8h12v24c0 8 14 9 14 24v28q0 6-6 6H46q-6 0-6-6V56c0-15 14-16 14-24z',
  planter: 'M28 36h64v12h-4l-7 38q-1 4-5 4H44q-4 0-5-4l-7-38h-4z',
  jug: 'M34 20h38l2 12c30-4 28 34 8 36 1 9-1 17-6 22H44c-12-14-6-36 0-54zM76 39l5 22c12-2 13-24-5-22z',
  jar: 'M55 22h10v7q13 1 14 9h-4c18 10 18 42 1 52H44c-17-10-17-42 1-52h-4q1-8 14-9z',
} as const;

export interface Product {
  readonly name: string;
  readonly price: number;
  readonly shape: keyof typeof SHAPES;
  readonly glaze: string;
}

export const PRODUCTS: readonly Product[] = [
  { name: 'Ember vase', price: 48, shape: 'vase', glaze: '#c8643c' },
  { name: 'Noodle bowl', price: 26, shape: 'bowl', glaze: '#5f8c86' },
  { name: 'Morning mug', price: 22, shape: 'mug', glaze: '#d9a441' },
  { name: 'Oil bottle', price: 34, shape: 'bottle', glaze: '#6d8450' },
  { name: 'Cream jug', price: 38, shape: 'jug', glaze: '#4f6f9f' },
  { name: 'Salt jar', price: 29, shape: 'jar', glaze: '#bd7b7f' },
  { name: 'Sill planter', price: 31, shape: 'planter', glaze: '#b9744a' },
  { name: 'Dusk vase', price: 52, shape: 'vase', glaze: '#7b6496' },
  { name: 'Studio mug', price: 22, shape: 'mug', glaze: '#56707a' },
  { name: 'Fruit bowl', price: 44, shape: 'bowl', glaze: '#cf7f52' },
  { name: 'Tea jar', price: 33, shape: 'jar', glaze: '#7f9a6b' },
  { name: 'Water jug', price: 46, shape: 'jug', glaze: '#c2a05a' },
];
