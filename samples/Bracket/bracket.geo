// A bracket of steel and rubber, with a hole. Its mesh comes from: gmsh -2 bracket.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1.2, 1};
Rectangle(2) = {1.2, 0, 0, 0.8, 1};
Rectangle(3) = {1.6, 0.5, 0, 0.4, 0.5};
Disk(4) = {0.6, 0.5, 0, 0.25};
BooleanDifference(5) = {Surface{1}; Delete;}{Surface{4}; Delete;};
BooleanDifference(6) = {Surface{2}; Delete;}{Surface{3}; Delete;};
Coherence;

Physical Surface("steel") = Surface In BoundingBox{-0.1, -0.1, -0.1, 1.3, 1.1, 0.1};
Physical Surface("rubber") = Surface In BoundingBox{1.1, -0.1, -0.1, 2.1, 1.1, 0.1};
Physical Curve("inlet") = Curve In BoundingBox{-0.1, -0.1, -0.1, 0.1, 1.1, 0.1};
Physical Curve("outlet") = Curve In BoundingBox{1.9, -0.1, -0.1, 2.1, 1.1, 0.1};
Physical Curve("hole") = Curve In BoundingBox{0.3, 0.2, -0.1, 0.9, 0.8, 0.1};
Mesh.MeshSizeMax = 0.06;
