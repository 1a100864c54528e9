/** Free form, with every kind of row, range and bound. */
export const SAMPLE = `* A comment
NAME sample
OBJSENSE
    MAX
ROWS
 N profit
 L cap
 G need
 E up
 E down
 N watch
COLUMNS
 a profit 1.5 cap 1
 a need 2D0
 M1 'MARKER' 'INTORG'
 b profit -1 up 1
 flag down 1
 M2 'MARKER' 'INTEND'
 c watch .5 need 0
 d cap 1
 e cap 1
 f cap 1
 g cap 1
 h cap 1
 i cap 1
RHS
 RHS profit -7 cap 0.3
 RHS need -0.1 up 5
 RHS down 5
RANGES
 RNG cap 0.1 need -0.4
 RNG up 2 down -2
BOUNDS
 UP BND a 4
 PL BND b
 FR BND c
 MI BND d
 FX BND e 2
 BV BND f
 LI BND g -3
 UI BND g 1e30
 UP BND h -1
 LO BND i 1
ENDATA
`;
