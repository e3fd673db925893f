# The commands that the docs of release 0.3.0 added. They must keep working.
set -ex
aux3ecc cuts examples/grid.csv --edge-names line --to csv
printf 'L8 L9\nL1 L7\nL2, L4, L6, L8\n' > storm.txt
aux3ecc cuts examples/grid.csv --edge-names line --outages storm.txt
aux3ecc cuts examples/grid.csv --edge-names line --between Alder Glen
aux3ecc components examples/grid.csv -k 3 --subgraphs --to partition
aux3ecc decompose examples/network.csv --threads 1
