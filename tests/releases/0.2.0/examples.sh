# The commands that the docs of release 0.2.0 added. They must keep working.
set -ex
aux3ecc components examples/network.csv -k 4 --to json -o four.json --certificate four.npz
aux3ecc verify examples/network.csv four.json -k 4 --certificate four.npz
aux3ecc decompose examples/network.csv --to mader -o mader.json
aux3ecc verify --aux examples/network.csv mader.json --oracles
aux3ecc decompose examples/network.csv --to union
