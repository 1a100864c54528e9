/** An input-output table of no real country: every figure is made up. Each row sells to each column. */
const industries = ['farming', 'mining', 'manufacturing', 'building', 'housing', 'services'];

export const madeUpTable = {
  rows: [...industries, 'Compensation of employees', 'Gross operating surplus', 'Imports'],
  columns: [...industries, 'Households', 'Government', 'Investment', 'Exports'],
  cells: [
    [10, 0, 45, 0, 0, 5, 15, 0, 5, 20],
    [0, 10, 30, 5, 0, 5, 0, 0, 0, 100],
    [15, 10, 50, 60, 5, 50, 90, 5, 25, 40],
    [0, 5, 5, 30, 15, 15, 0, 10, 120, 0],
    [0, 0, 0, 0, 0, 10, 110, 0, 0, 0],
    [15, 20, 60, 30, 15, 160, 290, 170, 10, 30],
    [20, 20, 75, 50, 5, 370, 0, 0, 0, 0],
    [35, 75, 45, 15, 80, 155, 0, 0, 0, 0],
    [5, 10, 40, 10, 0, 30, 60, 0, 25, 0],
  ],
};
