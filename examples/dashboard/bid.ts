export interface Bid {
  supplier: string;
  /** In whole dollars. */
  price: number;
  /** When the bid was made, in epoch milliseconds: its event time. */
  time: number;
  /** When it reached the page. Only the plot of arrivals reads this; no window does. */
  arrival: number;
}
