// Two unit cubes side by side, saved by Gmsh in each of its ways. The left one is in two groups.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Box(2) = {1, 0, 0, 1, 1, 1};
Coherence;
Physical Volume("left half", 1) = {1};
Physical Volume("all", 2) = {1, 2};
Physical Surface("inlet", 1) = Surface In BoundingBox{-0.1, -0.1, -0.1, 0.1, 1.1, 1.1};
Physical Surface(7) = Surface In BoundingBox{1.9, -0.1, -0.1, 2.1, 1.1, 1.1};
MeshSize{:} = 1;
Mesh 3;

Mesh.MshFileVersion = 2.2; Save "text-2.2.msh";
Mesh.Binary = 1; Save "binary-2.2.msh";
Mesh.MshFileVersion = 4.1; Save "binary-4.1.msh";
Mesh.Binary = 0; Save "text-4.1.msh";
Mesh.SaveParametric = 1; Mesh.SaveAll = 1; Save "parametric.msh";
Mesh.SaveParametric = 0; Mesh.SaveAll = 0;
SetOrder 2; Save "second-order.msh";
SetOrder 3; Save "third-order.msh";
Delete Meshes; Mesh 3; PartitionMesh 3; Save "partitioned.msh";
