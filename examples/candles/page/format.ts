export const clockTime = (time: number): string => new Date(time).toISOString().slice(11, 19);
export const price = (value: number): string => value.toFixed(2);
export const whole = (value: number): string => Math.round(value).toLocaleString('en-US');
