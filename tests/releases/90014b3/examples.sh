# The commands in the docs of release 90014b3, with short budgets. They must keep working.
set -ex
aux3ecc decompose examples/network.csv
aux3ecc decompose examples/network.csv --to json -o network.json --certificate network.npz
aux3ecc verify examples/network.csv network.json --certificate network.npz
aux3ecc decompose examples/network.csv --to pieces -o pieces
python examples/four_ecc.py examples/network.csv
aux3ecc draw examples/network.csv -o network.svg
cc -O2 -o three_ecc examples/three_ecc.c
printf '4 5\n0 1\n0 1\n1 2\n2 0\n2 3\n' > kite.in
./three_ecc < kite.in | aux3ecc verify kite.in -
code=0
echo '3  2 0 1  1 2  1 3   2  0 1  0 1' | aux3ecc verify kite.in - || code=$?
test $code = 1
aux3ecc gate --budget 0 --max-edges 20 --aux --python examples/three_ecc.py:solve
aux3ecc gate --budget 0 --max-edges 20 --shard 1/2 --report 1.json -- ./three_ecc
aux3ecc gate --budget 0 --max-edges 20 --shard 2/2 --report 2.json -- ./three_ecc
aux3ecc merge 1.json 2.json --junit gate.xml
