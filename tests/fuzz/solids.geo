// A hexahedron beside two prisms, and six tetrahedra below those.
Point(1) = {0, 0, 0};
Extrude{1, 0, 0}{Point{1}; Layers{1};}
square[] = Extrude{0, 1, 0}{Curve{1}; Layers{1}; Recombine;};
triangles[] = Extrude{0, -1, 0}{Curve{1}; Layers{1};};
top[] = Extrude{0, 0, 1}{Surface{square[1]}; Layers{1}; Recombine;};
Extrude{0, 0, 1}{Surface{triangles[1]}; Layers{1}; Recombine;}
Extrude{0, 0, -1}{Surface{triangles[1]}; Layers{1};}
Physical Surface("low") = {square[1]};
Physical Surface("high") = {top[0]};
Physical Volume("gas") = {Volume{:}};
