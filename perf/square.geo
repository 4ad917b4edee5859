// A grid of side x side quadrilaterals, none of them a parallelogram.
DefineConstant[side = 1000];
Point(1) = {-1, -1, 0};
Point(2) = {1, -1, 0};
Point(3) = {1.2, 1.1, 0};
Point(4) = {-1, 1, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1:4} = side + 1;
Transfinite Surface{1};
Recombine Surface{1};
Mesh.Smoothing = 0;
