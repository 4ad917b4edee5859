// The unit square in unstructured quadratic quadrilaterals, which a case's mapping then bends.
DefineConstant[cells = 128];

SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Mesh.MeshSizeMin = 1 / cells;
Mesh.MeshSizeMax = 1 / cells;
Mesh.RecombineAll = 1;
Mesh.ElementOrder = 2;
