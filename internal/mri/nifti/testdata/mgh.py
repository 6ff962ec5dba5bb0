"""Writes the synthetic MGH files of this folder with NiBabel."""

import nibabel
import numpy

AFFINE = numpy.array([[0, -2, 0.5, 10], [1.5, 0, 0, -20], [0, 0.25, 3, 30], [0, 0, 0, 1]])
i, j, k = numpy.indices((3, 4, 5))
for name, kind in {"uint8.mgz": "u1", "int16.mgz": "i2", "int32.mgz": "i4", "float32.mgh": "f4"}.items():
    nibabel.save(nibabel.MGHImage((i + 10 * j + 40 * k).astype(kind), AFFINE), name)
