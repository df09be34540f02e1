"""One small pure function per formula, on scalars or arrays, in N, mm and MPa.

Clauses are those of EN 1998-1:2004 unless marked EC2 (EN 1992-1-1:2004). `symbols` gives each name's unit and meaning.
"""
