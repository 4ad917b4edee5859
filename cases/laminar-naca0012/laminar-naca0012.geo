// A NACA 0012 of chord 1, extended to a sharp trailing edge, in a C-grid of cubic quadrilaterals.
// Mesh it with: gmsh -2 laminar-naca0012.geo

far = 100;      // The distance to the far field.
along = 16;     // Cells on each side of the aerofoil,
away = 16;      // from it to the far field,
behind = 12;    // and along the wake.
edge = 1.0089304115;

// The thickness goes as the root of x, so the points lie closer at the nose.
count = 100;
Point(1) = {0, 0, 0};
Point(2) = {edge, 0, 0};
For i In {1:count - 1}
  x = edge * (1 - Cos(Pi * i / count)) / 2;
  y = 0.6 * (0.2969 * Sqrt(x) - 0.126 * x - 0.3516 * x^2 + 0.2843 * x^3 - 0.1015 * x^4);
  Point(100 + i) = {x, y, 0};
  Point(300 + i) = {x, -y, 0};
EndFor
Spline(1) = {1, 101:100 + count - 1, 2};
Spline(2) = {1, 301:300 + count - 1, 2};

Point(3) = {edge - far, 0, 0};
Point(4) = {edge, far, 0};
Point(5) = {edge, -far, 0};
Point(6) = {far, 0, 0};
Point(7) = {far, far, 0};
Point(8) = {far, -far, 0};
Circle(3) = {3, 2, 4};
Circle(4) = {3, 2, 5};
Line(5) = {1, 3};
Line(6) = {2, 4};
Line(7) = {2, 5};
Line(8) = {6, 7};
Line(9) = {6, 8};
Line(10) = {2, 6};
Line(11) = {4, 7};
Line(12) = {5, 8};

Curve Loop(1) = {1, 6, -3, -5};
Curve Loop(2) = {5, 4, -7, -2};
Curve Loop(3) = {10, 8, -11, -6};
Curve Loop(4) = {7, 12, -9, -10};
For i In {1:4}
  Plane Surface(i) = {i};
EndFor

Transfinite Curve{1, 2} = along + 1 Using Progression 1.1;
Transfinite Curve{3, 4} = along + 1 Using Progression 0.8;
Transfinite Curve{5:9} = away + 1 Using Progression 1.85;
Transfinite Curve{10:12} = behind + 1 Using Progression 2;
Transfinite Surface{1:4};
Recombine Surface{1:4};
Mesh.ElementOrder = 3;

Physical Curve("wing") = {1, 2};
Physical Curve("sky") = {3, 4, 8, 9, 11, 12};
Physical Surface("air") = {1:4};
