// A quarter of the space ahead of a sphere of radius 1, in cubic hexahedra. The flow is along x.
// Mesh it with: gmsh -3 sphere.geo
//
// Gmsh curves cells only where they touch a surface, so each layer of cells is a volume between
// two spheres. They are fitted to the bow shock at Mach 3, and are closest around it.

DefineConstant[ along = 3, layers = 18 ];  // Each layer has three blocks of along^2 cells.

// The directions of the corners of an octant, of the middles of its edges, and of its centre.
dx[] = {-1, 0, 0, -1, 0, -1, -1};
dy[] = {0, 1, 0, 1, 1, 0, 1};
dz[] = {0, 0, 1, 0, 1, 1, 1};
// The arcs between those directions. Arcs 1 and 5 lie in the plane x = 0.
from[] = {0, 1, 2, 0, 1, 2, 3, 4, 5};
to[] = {3, 4, 5, 5, 3, 4, 6, 6, 6};

Point(1) = {0, 0, 0};
For layer In {0:layers}
  n = 100 * (layer + 1);
  below = n - 100;
  s = layer / layers - 0.6;
  height = 1 + 0.5 * s + 0.7 * (s / 0.6)^3;  // It is 0 on the body, and 1 at the shock.
  nose = 1 + 0.21 * height;
  side = 1 + 0.92 * height;
  centre = (side^2 - nose^2) / (2 * nose);
  Point(n + 7) = {centre, 0, 0};
  For k In {0:6}
    size = Sqrt(dx[k]^2 + dy[k]^2 + dz[k]^2);
    reach = centre * dx[k] / size;
    r = (reach + Sqrt(reach^2 + side^2)) / size;
    Point(n + k) = {r * dx[k], r * dy[k], r * dz[k]};
    If (layer > 0)
      Line(n + 10 + k) = {below + k, n + k};
      Transfinite Curve{n + 10 + k} = 2;
    EndIf
  EndFor

  For k In {0:8}
    Circle(n + k) = {n + from[k], (k == 1 || k == 5) ? 1 : n + 7, n + to[k]};
    Transfinite Curve{n + k} = along + 1;
    If (layer > 0)
      Curve Loop(n + 10 + k) = {below + k, n + 10 + to[k], -(n + k), -(n + 10 + from[k])};
      Surface(n + 10 + k) = {n + 10 + k};
    EndIf
  EndFor

  For k In {0:2}
    arcs[] = {k, 6 + k, 6 + (k + 2) % 3, 3 + k};
    Curve Loop(n + k) = {n + arcs[0], n + arcs[1], -(n + arcs[2]), -(n + arcs[3])};
    Surface(n + k) = {n + k} In Sphere {n + 7};
    If (layer > 0)
      Surface Loop(n + k) = {below + k, n + k, n + 10 + arcs[0], n + 10 + arcs[1], n + 10 + arcs[2], n + 10 + arcs[3]};
      Volume(n + k) = {n + k};
    EndIf
  EndFor
EndFor

Transfinite Surface{:};
Recombine Surface{:};
Transfinite Volume{:};

Physical Surface("sphere") = {100:102};
Physical Surface("inflow") = {n:n + 2};
Physical Surface("outflow") = {211:n + 11:100, 215:n + 15:100};
Physical Surface("symmetry") = {210:n + 10:100, 212:n + 12:100, 213:n + 13:100, 214:n + 14:100};
Physical Volume("gas") = {Volume{:}};

Mesh.ElementOrder = 3;
