export interface Bid {
  supplier: string;
  /** In whole dollars. */
  price: number;
  /** When the bid was made, in epoch milliseconds: its event time. */
  time: number;
  /** When it reached the server, which is its position in the feed. No window reads this. */
  arrival: number;
}
