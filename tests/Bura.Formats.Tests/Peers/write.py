"""Writes meshes with meshio and arrays with SciPy, into the current folder. The tests know what they hold."""
import meshio
import numpy as np
import scipy.io
import scipy.sparse as sparse


def write_bar() -> None:
    """A 3 × 1 × 1 bar: one hexahedron, two prisms and six pyramids, with its vertices in a shuffled order."""
    section = ((0, 0), (1, 0), (1, 1), (0, 1))
    points = np.array([[x, y, z] for x in range(4) for y, z in section] + [[2.5, 0.5, 0.5]])
    sides = [[8, 9, 10, 11], [12, 13, 14, 15], [8, 9, 13, 12], [9, 10, 14, 13], [10, 11, 15, 14], [11, 8, 12, 15]]
    solids = {
        "hexahedron": [list(range(8))],
        "wedge": [[4, 5, 9, 7, 6, 10], [4, 9, 8, 7, 10, 11]],
        "pyramid": [side + [16] for side in sides],
    }
    order = np.random.default_rng(1).permutation(len(points))
    points = points[np.argsort(order)]
    cells = [(kind, order[np.array(vertices)]) for kind, vertices in solids.items()]
    material = [np.full(len(vertices), i + 1) for i, vertices in enumerate(solids.values())]
    bar = meshio.Mesh(points, cells, point_data={"heat": points @ [1, 2, 3]}, cell_data={"material": material})
    meshio.vtu.write("bar-text.vtu", bar, binary=False)
    for compression in (None, "zlib", "lzma"):
        header = "UInt64" if compression else "UInt32"
        meshio.vtu.write(f"bar-{compression}.vtu", bar, compression=compression, header_type=header)
    for binary in (False, True):
        for version in ("4.2", "5.1"):
            meshio.vtk.write(f"bar-{version}-{binary}.vtk", bar, fmt_version=version, binary=binary)


def write_rod() -> None:
    """Long enough for several blocks, and for every kind of LZMA packet."""
    x = np.arange(20001.0)
    segments = np.c_[x[:-1], x[1:]].astype(int)
    rod = meshio.Mesh(np.c_[x, 0 * x, 0 * x], [("line", segments)], point_data={"heat": np.sqrt(x % 5000)})
    meshio.vtu.write("rod.vtu", rod, compression="lzma")


def write_octahedron() -> None:
    corners = np.vstack([np.eye(3), -np.eye(3)])
    faces = [("triangle", np.array([[i, j, k] for i in (0, 3) for j in (1, 4) for k in (2, 5)], dtype=np.int32))]
    meshio.write("octahedron.obj", meshio.Mesh(corners, faces))
    for binary in (False, True):
        meshio.stl.write(f"octahedron-{binary}.stl", meshio.Mesh(corners, faces), binary=binary)
        octahedron = meshio.Mesh(corners, faces, point_data={"heat": corners @ [1.0, 2, 3]})
        meshio.ply.write(f"octahedron-{binary}.ply", octahedron, binary=binary)
        meshio.gmsh.write(f"octahedron-{binary}.msh", octahedron, fmt_version="2.2", binary=binary)


def write_arrays() -> None:
    """One matrix and one vector in every format, and two files that must be refused."""
    matrix = sparse.diags([-np.arange(1.0, 6), np.arange(10.0, 16), -np.arange(1.0, 6)], [-1, 0, 1])
    vector = np.arange(6) * 1.5
    for form in ("csr", "csc", "coo", "dia"):
        sparse.save_npz(f"matrix-{form}.npz", matrix.asformat(form), compressed=form != "csc")
    sparse.save_npz("matrix-bsr.npz", matrix.tobsr((2, 3)))
    entries = matrix.tocoo()
    coords = np.array([entries.row, entries.col])
    np.savez("matrix-coords.npz", format=b"coo", shape=(6, 6), data=entries.data, coords=coords)
    np.savez("matrix-coords-f.npz", format=b"coo", shape=(6, 6), data=entries.data, coords=np.asfortranarray(coords))
    places = np.arange(1, 6)
    np.savez("vector-coo.npz", format=b"coo", shape=(6,), data=vector[1:], coords=[places])
    np.savez("vector-csr.npz", format=b"csr", shape=(6,), data=vector[1:], indices=places, indptr=[0, 5])
    np.save("matrix-dense.npy", np.asfortranarray(matrix.toarray().astype(">i2")))
    np.savez("both-dense.npz", K=matrix.toarray().astype("f4"), f=vector)
    np.save("vector-column.npy", vector.reshape(-1, 1).astype("f4"))
    scipy.io.savemat("both-4.mat", {"K": matrix, "f": vector}, format="4")
    cell = np.array([1, "a"], dtype=object)
    scipy.io.savemat("both-6.mat", {"note": "text", "K": matrix, "f": vector, "n": 6, "cell": cell})
    extras = {"coord": np.ones((6, 2))}
    problem = {"name": "x/y", "A": matrix, "Zeros": 0 * matrix, "b": vector, "x": -vector, "aux": extras}
    scipy.io.savemat("both-collection.mat", {"Problem": problem}, do_compression=True)
    scipy.io.savemat("pair.mat", {"K": matrix, "M": 2 * matrix})
    np.save("pickle.npy", np.array([{"a": 1}], dtype=object))
    np.save("complex.npy", vector * 1j)


if __name__ == "__main__":
    write_bar()
    write_rod()
    write_octahedron()
    write_arrays()
