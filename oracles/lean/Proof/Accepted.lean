import Proof.OneOrTwo
import Proof.Four.Input

/-!
# From acceptance to the theorems

This file puts the steps together, in the form in which `Theorems.lean` states them.
-/

open Graph

namespace Certificate.Accepted

variable {c : Certificate} {G : Graph} {F : List Nat} {u v : Nat} (accepted : c.Accepted G)
include accepted

/-- For k = 4, the component of a vertex is its node. -/
theorem component_eq_node (k : c.k = 4) (inRange : v < G.n) :
    v < c.n ∧ c.component v = c.node v := by
  have real : v < c.n := (accepted.validFour k).n_eq ▸ inRange
  simp [component, k, node, real]

/-- The arrays fit the graph and each other. -/
theorem arrays_fit : 1 ≤ c.k ∧ c.k ≤ 4 ∧ (∀ e u v, G.Joins e u v → u < G.n) ∧
    c.labels.size = G.n ∧ (∀ x, x < c.nClasses ↔ ∃ v < G.n, c.label v = x) ∧
    c.auxiliaryEdges.length = c.auxiliaryCuts.length ∧ (c.k ≤ 2 → c.classes.size = c.nClasses) :=
  have valid := accepted.validThree
  have ⟨low, high⟩ := valid.k_range
  ⟨low, high, fun _ _ _ => valid.ends_lt, valid.labels_size,
    fun x => ⟨valid.class_nonempty x, fun ⟨v, inRange, same⟩ => same ▸ valid.label_lt v inRange⟩,
    valid.auxiliary_rows, fun _ => (accepted.validOneOrTwo (by omega)).classes_size⟩

/-- So do those of the cut tree. -/
theorem cut_tree_fits (k : c.k = 4) :
    c.nodes.size = G.n ∧ (∀ v < G.n, c.component v < c.nClasses + c.nCuts) ∧
      c.standIns.length = c.crossed.length ∧ ∀ t < c.nCuts, c.upper t < c.lower t := by
  have valid := accepted.validFour k
  refine ⟨valid.n_eq, fun v inRange => ?_, valid.standIns_length, valid.upper_lt⟩
  have ⟨real, same⟩ := accepted.component_eq_node k inRange
  exact same ▸ valid.node_lt v real

/-- The components are right for each k. -/
theorem hasComponents : G.HasComponents c.k c.component := by
  have three := accepted.validThree
  obtain low | k | k : (c.k = 1 ∨ c.k = 2) ∨ c.k = 3 ∨ c.k = 4 := by have := three.k_range; omega
  · have same : c.component = (c.classOf <| c.label ·) := by
      funext v
      rcases low with k | k <;> simp [component, classOf, k]
    exact same ▸ (accepted.validOneOrTwo low).hasComponents
  · simpa [HasComponents, component, k] using three.hasComponents
  · intro u hu v hv
    have ⟨realU, nodeU⟩ := accepted.component_eq_node k hu
    have ⟨realV, nodeV⟩ := accepted.component_eq_node k hv
    rw [k, nodeU, nodeV, ← three.hasAuxiliaryEdges.union_connected_of_three_le (by omega)]
    exact ⟨(accepted.validFour k).not_merged realU realV, (accepted.validFour k).not_split⟩

/-- Conditions 1 to 9 and 13 to 25 hold. -/
theorem validAll (k : c.k = 4) (claims : c.claimsCutTree) : c.ValidAll G :=
  ⟨accepted.validThree, accepted.validCutTree k claims⟩

/-- Each 3-edge-connected component has a tree to itself. -/
theorem same_tree_iff (k : c.k = 4) (claims : c.claimsCutTree) (hu : u < G.n) (hv : v < G.n) :
    (∃ top, c.Below top (c.component u) ∧ c.Below top (c.component v)) ↔ G.Connected 3 u v := by
  have ⟨realU, nodeU⟩ := accepted.component_eq_node k hu
  have ⟨realV, nodeV⟩ := accepted.component_eq_node k hv
  rw [nodeU, nodeV, (accepted.validCutTree k claims).same_tree_iff realU realV,
    accepted.validThree.hasAuxiliaryEdges.union_connected_one]

/-- The tree has each 3-cut of the union once. -/
theorem exists_unique_cut (k : c.k = 4) (claims : c.claimsCutTree)
    (cut : (G.union c.auxiliary).IsCut F) (three : F.length = 3) :
    ∃ t < c.nCuts, ∀ t' < c.nCuts, F.Perm (c.cutEdges t') ↔ t' = t := by
  have valid := accepted.validCutTree k claims
  obtain ⟨S, has⟩ := cut.isBoundary
  obtain ⟨t, ht, same⟩ := valid.exists_cut ((has.degree cut.1).trans three)
  refine ⟨t, ht, fun t' ht' => ?_⟩
  have ⟨has', nodup⟩ := hasBoundary_iff_perm.2 (valid.perm_cutEdges ht')
  simp only [List.perm_ext_iff_of_nodup cut.1 nodup, ← has _, ← has' _, same]
  exact ⟨fun equal => (valid.cut_unique ht ht' equal).symm, fun equal => by simp [equal]⟩

end Certificate.Accepted
