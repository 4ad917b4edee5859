// A periodic 1D mesh.
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {3, 0, 0};
Line(1) = {1, 2}; Line(2) = {3, 2};
Transfinite Curve{1, 2} = 3;
Periodic Curve{2} = {1};
Physical Point("left") = {1}; Physical Point("right") = {3}; Physical Curve("tube") = {1, 2};
