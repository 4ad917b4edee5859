// A cylinder of diameter 1 in an O-grid of cubic quadrilaterals, which crowd toward its wake.
// Mesh it with: gmsh -2 shedding.geo

far = 60;

Point(1) = {0, 0, 0};
For i In {1:4}
  Point(10 + i) = {0.5 * Cos(i * Pi / 2), 0.5 * Sin(i * Pi / 2), 0};
  Point(20 + i) = {far * Cos(i * Pi / 2), far * Sin(i * Pi / 2), 0};
  Line(i) = {10 + i, 20 + i};
EndFor
For i In {1:4}
  Circle(10 + i) = {10 + i, 1, 11 + i % 4};
  Circle(20 + i) = {20 + i, 1, 21 + i % 4};
  Curve Loop(i) = {i, 20 + i, -(1 + i % 4), -(10 + i)};
  Plane Surface(i) = {i};
EndFor

Transfinite Curve{1:4} = 25 Using Progression 1.2;
Transfinite Curve{11, 12, 21, 22} = 5;
Transfinite Curve{13, 14} = 8;
Transfinite Curve{-23, 24} = 8 Using Progression 1.45;
Transfinite Surface{1:4};
Recombine Surface{1:4};
Mesh.ElementOrder = 3;

Physical Curve("cylinder") = {11:14};
Physical Curve("sky") = {21:24};
Physical Surface("air") = {1:4};
