// A cylinder of radius 0.25 in a channel, in cubic quadrilaterals.
// Mesh it with: gmsh -2 cylinder.geo

size = 0.06;

Point(1) = {0, -1, 0, size};
Point(2) = {4, -1, 0, size};
Point(3) = {4, 1, 0, size};
Point(4) = {0, 1, 0, size};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};

Point(5) = {0.6, 0, 0};
Point(6) = {0.85, 0, 0, 0.7 * size};
Point(7) = {0.6, 0.25, 0, 0.7 * size};
Point(8) = {0.35, 0, 0, 0.7 * size};
Point(9) = {0.6, -0.25, 0, 0.7 * size};
Circle(5) = {6, 5, 7};
Circle(6) = {7, 5, 8};
Circle(7) = {8, 5, 9};
Circle(8) = {9, 5, 6};

Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

Physical Curve("inflow") = {4};
Physical Curve("outflow") = {2};
Physical Curve("channel") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("gas") = {1};

Recombine Surface{1};
Mesh.Smoothing = 20;
Mesh.ElementOrder = 3;
