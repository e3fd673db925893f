import Theorems

/-!
# The axioms

Each theorem rests on the three axioms of classical mathematics in Lean, and on nothing else. The
build fails if that changes, as it would with an unfinished proof.
-/

/-- info: 'menger' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms menger

/-- info: 'auxiliary_edges_exist' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms auxiliary_edges_exist

/-- info: 'theorem_1' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms theorem_1

/-- info: 'subgraph_paths' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms subgraph_paths

/-- info: 'arrays_fit' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms arrays_fit

/-- info: 'components_right' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms components_right

/-- info: 'labels_right' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms labels_right

/-- info: 'bridges_right' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms bridges_right

/-- info: 'cycles_right' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms cycles_right

/-- info: 'cycles_in_order' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms cycles_in_order

/-- info: 'auxiliary_edges_right' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms auxiliary_edges_right

/-- info: 'cut_tree_fits' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms cut_tree_fits

/-- info: 'cut_tree_right' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms cut_tree_right

/-- info: 'cut_tree_complete' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms cut_tree_complete

/-- info: 'one_tree_each' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms one_tree_each

/-- info: 'three_cuts_right' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms three_cuts_right

/-- info: 'three_cuts_once' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms three_cuts_once

/-- info: 'lower_bound_right' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms lower_bound_right
