// The domain of the double Mach reflection. The wall starts at x = 1/6.
// Mesh it with: gmsh -2 double-mach.geo

size = 1 / 24;

Point(1) = {0, 0, 0, size};
Point(2) = {1 / 6, 0, 0, size};
Point(3) = {3.25, 0, 0, size};
Point(4) = {3.25, 1, 0, size};
Point(5) = {0, 1, 0, size};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("wall") = {2};
Physical Curve("outflow") = {3};
Physical Curve("incident") = {1, 4, 5};
Physical Surface("gas") = {1};

Recombine Surface{1};
Mesh.Smoothing = 20;
