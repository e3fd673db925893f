import Proof.Three.Tags

/-!
# Steps C and E. No class merges two components

The count in condition 6 puts each class within one connected component. By step D, a boundary of
at most two edges is also that of a set of whole classes, so it divides no class.
-/

open Classical Graph

namespace Certificate.ValidThree

variable {c : Certificate} {G : Graph} {S : VertexSet} {u v : Nat} (valid : c.ValidThree G)
include valid

/-- Both ends of a listed arc are in classes that exist. -/
theorem labels_lt {a} (mem : a ∈ c.listedArcs) :
    c.label (G.tail a) < c.nClasses ∧ c.label (G.head a) < c.nClasses :=
  ⟨valid.label_lt _ (valid.ends_lt (valid.joins mem)),
    valid.label_lt _ (valid.ends_lt (valid.joins mem).symm)⟩

/-- Step C. Each class lies within one connected component. -/
theorem class_connected (closed : G.Closed S) (hu : u < G.n) (hv : v < G.n)
    (same : c.label u = c.label v) : S u = S v := by
  obtain ⟨level, climbs⟩ := valid.forest_climbs
  let forest : Forest := ⟨c.forest, G.tail, G.head, level, climbs, valid.forest_heads⟩
  have respects {T} (closed : G.Closed T) : forest.Respects T := fun a _ => by
    simpa [crosses_arc] using closed (a / 2)
  -- Each tree of `forest` lies in one tree of the cactus, and there are equally many.
  let cactusOf v := valid.tree.root (c.label v)
  refine (respects closed).eq <|
    forest.same_tree (f := cactusOf) (values := valid.tree.roots c.nClasses)
      (fun a mem => ?_) (fun a mem => ?_) (List.nodup_range.filter _) (fun x mem => ?_) ?_ hu hv
      (congrArg valid.tree.root same)
  · have isRoot := Forest.isRoot_root (F := valid.tree) (c.label (G.head a))
    exact isRoot.root_eq
      (cast (respects (valid.closed_below isRoot) a mem).symm (Forest.below_root _))
  · have joins := joins_arc (valid.forest_lt a mem)
    exact ⟨valid.ends_lt joins, valid.ends_lt joins.symm⟩
  · obtain ⟨inRange, isRoot⟩ : x < c.nClasses ∧ valid.tree.IsRoot x := by
      simpa [Forest.roots] using mem
    obtain ⟨w, hw, rfl⟩ := valid.class_nonempty x inRange
    exact ⟨w, hw, isRoot.root_eq .refl⟩
  · have := valid.tree.length_roots fun a mem => (valid.labels_lt (listed_of_tree mem)).2
    have := valid.forest_count
    grind

/-- A boundary of at most two edges is that of a set of whole classes. -/
theorem small_boundary {F : List Nat} (has : G.HasBoundary S F) (nodup : F.Nodup)
    (small : F.length < 3) : ∃ classes, G.HasBoundary (c.ofClasses classes) F := by
  have ofBridge {e} (isBridge : G.IsBoundary [e]) :
      ∃ classes, G.HasBoundary (c.ofClasses classes) [e] := by
    obtain ⟨a, bridge, rfl⟩ := List.mem_map.1 (valid.bridge_iff.1 isBridge)
    exact ⟨_, valid.bridge_boundary bridge⟩
  match F with
  | [] => exact ⟨fun _ => False, by simp [HasBoundary, Crosses, ofClasses]⟩
  | [e] => exact ofBridge ⟨S, has⟩
  | [e, f] =>
    by_cases isBridge : G.IsBoundary [e]
    · obtain ⟨s, first⟩ := ofBridge isBridge
      obtain ⟨t, second⟩ := @ofBridge f ⟨S ^^^ c.ofClasses s, by grind [HasBoundary]⟩
      exact ⟨fun x => s x ≠ t x, fun g =>
        (crosses_xor (S := c.ofClasses s) (T := c.ofClasses t)).trans
          (by grind [first g, second g])⟩
    · obtain ⟨_, cycle, isCycle, he, hf⟩ :=
        valid.twoCut_iff.1 (isCut_pair.2 ⟨by simpa using nodup, ⟨S, has⟩, isBridge⟩)
      obtain ⟨a, ha, rfl⟩ := List.mem_map.1 he
      obtain ⟨b, hb, rfl⟩ := List.mem_map.1 hf
      exact valid.pair_boundary isCycle ha hb (by grind)

/-- Step E. No class merges two components. -/
theorem not_merged (hu : u < G.n) (hv : v < G.n) (same : c.label u = c.label v) :
    G.Connected 3 u v := by
  refine connected_iff.2 fun S apart => Nat.le_of_not_lt fun small => apart ?_
  obtain ⟨classes, has⟩ :=
    valid.small_boundary (hasBoundary S) (nodup_boundary S) (by rwa [length_boundary])
  have := valid.class_connected (S := S ^^^ c.ofClasses classes)
    (fun e => by simp [has e, hasBoundary (G := G) S e]) hu hv same
  grind [ofClasses]

/-- The classes are the 3-edge-connected components. -/
theorem hasComponents : G.HasComponents 3 c.label :=
  fun _ hu _ hv => ⟨valid.not_merged hu hv, valid.not_split⟩

/-- A set that divides no component is made of whole classes. -/
theorem exists_classes (whole : ∀ u v, G.Connected 3 u v → S u = S v) :
    ∃ classes, ∀ v < G.n, S v = c.ofClasses classes v :=
  ⟨fun x => ∃ w < G.n, c.label w = x ∧ S w, fun v hv => propext
    ⟨fun h => ⟨v, hv, rfl, h⟩, fun ⟨w, hw, same, h⟩ => whole w v (valid.not_merged hw hv same) ▸ h⟩⟩

end Certificate.ValidThree
