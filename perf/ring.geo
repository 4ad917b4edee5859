// A ring of about 65,000 unstructured cubic quadrilaterals.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};
Disk(2) = {0.1, 0, 0, 0.35};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Mesh.MeshSizeMax = 0.0172;
Mesh.SubdivisionAlgorithm = 1;
Mesh.ElementOrder = 3;
Mesh.Binary = 1;
