/**
 * A workshop makes chairs and tables. It would be an LP, but the more tables it sells the less each fetches.
 * So the loop guesses the price of a table, solves the LP, sees what price that many tables would really
 * fetch, and adjusts the guess until the two agree.
 *
 *   relinear run model.ts --name first
 *   relinear branch first --at 1 --rule secant
 *   relinear debug model.ts
 */
import { damped, defineModel, near } from 'relinear';

export default defineModel({
  // Fixed data. Change it with --set hours=500, or load it with --data.
  data: { hours: 400, timber: 300, chairPrice: 45, topTablePrice: 120, dropPerTable: 0.5 },

  // The first guess at the iterative variables.
  initial: () => ({ tablePrice: 80 }),

  generate: ({ data, iterative }, lp) => {
    lp.column('chairs');
    lp.column('tables');
    lp.maximise({ chairs: data.chairPrice, tables: iterative.tablePrice });
    lp.row('hours', { chairs: 4, tables: 6 }, { atMost: data.hours });
    lp.row('timber', { chairs: 2, tables: 6 }, { atMost: data.timber });
  },

  read: (solution) => ({
    chairs: solution.column('chairs').value,
    tables: solution.column('tables').value,
    worthOfAnHour: solution.row('hours').dual,
  }),

  // The part that is not linear.
  postLp: ({ data, lp }) => ({ marketPrice: data.topTablePrice - data.dropPerTable * lp.tables }),

  test: ({ iterative, postLp }) => ({
    price: near(iterative.tablePrice, postLp.marketPrice, { tolerance: 0.01 }),
  }),

  // The model says where each iterative variable should be. The rule says how to get there.
  targets: ({ postLp }) => ({ tablePrice: postLp.marketPrice }),
  rule: damped({ factor: 0.7 }),

  final: ({ data, lp, postLp }) => ({
    revenue: data.chairPrice * lp.chairs + postLp.marketPrice * lp.tables,
  }),
});
