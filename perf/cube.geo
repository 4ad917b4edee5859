// A grid of side^3 hexahedra, none of them a parallelepiped.
DefineConstant[side = 100];
Point(1) = {-1, -1, -1};
Point(2) = {1, -1, -1};
Point(3) = {1.2, 1.1, -1};
Point(4) = {-1, 1, -1};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1:4} = side + 1;
Transfinite Surface{1};
Recombine Surface{1};
Extrude{0.1, 0, 2}{Surface{1}; Layers{side}; Recombine;}
Mesh.Smoothing = 0;
