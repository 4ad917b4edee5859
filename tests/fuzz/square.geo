// A triangle pair beside a quadrilateral, periodic along x, with a side in two groups.
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {2, 1, 0}; Point(5) = {1, 1, 0}; Point(6) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {5, 4};
Line(5) = {6, 5}; Line(6) = {1, 6}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, -5, -6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, 4, -3, -2}; Plane Surface(2) = {2};
Transfinite Curve{1:7} = 2; Transfinite Surface{1, 2}; Recombine Surface{1};
Periodic Curve{3} = {6} Translate{2, 0, 0};
Physical Curve("bottom") = {1, 2}; Physical Curve("top") = {4, 5};
Physical Curve("both ends") = {3, 6}; Physical Curve(9) = {3};
Physical Surface("fluid") = {1, 2}; Physical Surface("part") = {2};
