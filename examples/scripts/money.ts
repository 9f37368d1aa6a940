/** `1250.5` as `€1,250.50`. */
export function euros(amount: string | number): string {
  return `€${Number(amount)
    .toFixed(2)
    .replace(/\B(?=(\d{3})+\.)/g, ',')}`;
}
