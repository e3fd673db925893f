import Proof.Four.Routes

/-!
# Step C. A piece is the union with its far sides shrunk

A set in a piece can be *lifted* to the union, by putting its far side in the place of each
stand-in. That keeps the size of its boundary. Conversely, a set in the union can be *projected* to
a piece, and its boundary does not grow. docs/four.md says this with paths; by Menger's theorem
that comes to the same.
-/

open Classical Graph

namespace Certificate

variable (c : Certificate) (U : Graph)

/-- The real vertices and stand-ins of the node `x`. -/
def piece (x : Nat) : VertexSet := fun v => v < c.nVertices ∧ c.node v = x

/-- `T` is a set in the piece of the node `x`. -/
def Within (x : Nat) (T : VertexSet) : Prop := ∀ v, T v → c.piece x v

/-- `T` with the far sides of its stand-ins. -/
def lift (T : VertexSet) : VertexSet := fun v => T v ∨ ∃ s, T (c.n + s) ∧ c.side s v

/-- `S` in the piece of `x`. A stand-in is in it if `S` has its far side, up to a closed set. -/
def project (x : Nat) (S : VertexSet) : VertexSet := fun v =>
  c.piece x v ∧ if v < c.n then S v else U.Closed (c.side (v - c.n) \ S)

/-- `S` divides the set `F`: both parts have a boundary. -/
def _root_.Graph.Divides (S F : VertexSet) : Prop := ¬U.Closed (F ∩ S) ∧ ¬U.Closed (F \ S)

variable {c U} {S T : VertexSet} {stops : List Nat} {e s u v x : Nat}

/-- Which stand-ins a piece has. -/
theorem piece_standIn : c.piece x (c.n + s) ↔ s < 2 * c.nCuts ∧ c.nodeOfStandIn s = x := by
  simp [piece, nVertices]

/-- A piece is within itself. -/
theorem within_piece : c.Within x (c.piece x) := fun _ => id

/-- So is the rest of a piece. -/
theorem within_rest : c.Within x (c.piece x \ T) := fun _ h => h.1

/-- So is a projection. -/
theorem within_project : c.Within x (c.project U x S) := fun _ h => h.1

/-- A vertex is on the far side of a stand-in of the node, or lifting does not affect it. -/
theorem far_or_fixed (x v) :
    (∃ s, c.piece x (c.n + s) ∧ c.side s v) ∨ ∀ T, c.Within x T → (c.lift T v ↔ T v) := by
  grind [lift, Within]

namespace ValidFour

variable (valid : c.ValidFour U)
include valid

/-! ## Segments -/

/-- A segment joins two different vertices of one piece. -/
theorem segment_ends (joins : (c.segments U).Joins e u v) :
    u ≠ v ∧ c.piece (c.node u) u ∧ c.piece (c.node u) v := by
  have along {u stops v} (leads : c.Leads u stops v) (hu : u < c.nVertices) (hv : v < c.n)
      (differ : u ≠ v) (fresh : ∀ s ∈ stops, u ≠ c.n + s) (once : (stops.map (· / 2)).Nodup) :
      ∀ ends ∈ Route.segments c.n ⟨u, stops, v⟩,
        ends.1 ≠ ends.2 ∧ ends.1 < c.nVertices ∧ ends.2 < c.nVertices := by
    induction leads with
    | nil => simp only [Route.segments_nil]; grind [nVertices]
    | @cons u s v stops inRange _ _ ih =>
      have := twin_spec s
      simp only [List.map_cons, List.nodup_cons, List.mem_map] at once
      rw [Route.segments_cons, List.forall_mem_cons]
      exact ⟨⟨fresh s (by simp), hu, Nat.add_lt_add_left inRange _⟩,
        ih (by grind [nVertices]) hv (by omega) (by grind) once.2⟩
  have each ends (mem : ends ∈ (c.segments U).edges) : c.node ends.1 = c.node ends.2 ∧
      ends.1 ≠ ends.2 ∧ ends.1 < c.nVertices ∧ ends.2 < c.nVertices := by
    obtain ⟨route, isRoute, isSegment⟩ := List.mem_flatMap.1 (List.mem_toArray.1 mem)
    have ⟨_, hv, differ⟩ := valid.route_ends isRoute
    exact ⟨valid.same_node ends mem, along (valid.leads isRoute) (by grind [nVertices]) hv differ
      (by grind) (valid.crosses_once isRoute) ends isSegment⟩
  rcases joins with found | found <;> have := each _ (Array.mem_of_getElem? found) <;> grind [piece]

/-- No segment leaves a piece. -/
theorem closed_piece (x) : (c.segments U).Closed (c.piece x) := fun e crosses => by
  obtain ⟨u, v, joins, _⟩ := crosses_iff.1 crosses
  grind [valid.segment_ends joins, piece]

/-- A set and the rest of its piece have the same degree. -/
theorem degree_rest (within : c.Within x T) :
    (c.segments U).degree (c.piece x \ T) = (c.segments U).degree T :=
  degree_congr fun e => by grind [valid.closed_piece x e, Crosses, Within]

/-! ## Lifting -/

/-- Lifting changes nothing in the node itself. -/
theorem lift_near (within : c.Within x T) (near : c.node v = x) : c.lift T v ↔ T v := by
  refine or_iff_left fun ⟨s, mem, far⟩ => ?_
  obtain ⟨inRange, rfl⟩ := piece_standIn.1 (within _ mem)
  exact valid.not_far_self inRange (near ▸ far)

/-- A far side is lifted if its stand-in is in the set. -/
theorem lift_far (within : c.Within x T) (standIn : c.piece x (c.n + s)) (far : c.side s v) :
    c.lift T v ↔ T (c.n + s) := by
  obtain ⟨inRange, rfl⟩ := piece_standIn.1 standIn
  refine ⟨?_, fun mem => .inr ⟨s, mem, far⟩⟩
  rintro (mem | ⟨s', mem, far'⟩)
  · exact absurd ((within _ mem).2 ▸ far) (valid.not_far_self inRange)
  · have ⟨inRange', sameNode⟩ := piece_standIn.1 (within _ mem)
    exact valid.far_disjoint inRange' inRange sameNode far' far ▸ mem

/-- Lifting a single stand-in gives its far side. -/
theorem crosses_lift_single : U.Crosses (c.lift (single (c.n + s))) e ↔ U.Crosses (c.side s) e := by
  refine crosses_congr fun _ _ _ joins => ?_
  have := valid.ends joins
  simp only [lift, single_apply, Nat.add_left_cancel_iff, exists_eq_left]
  grind

/-- A lifted set has both stand-ins of a cut, or neither. -/
theorem lift_twin (within : c.Within x T) (inRange : s < 2 * c.nCuts) :
    c.lift T (c.n + twin s) ↔ c.lift T (c.n + s) := by
  have here {s} (standIn : c.piece x (c.n + s)) : c.lift T (c.n + twin s) ↔ c.lift T (c.n + s) := by
    rw [valid.lift_near within standIn.2,
      valid.lift_far within standIn
        (by simpa [side] using valid.far_of_twin (piece_standIn.1 standIn).1)]
  by_cases first : c.piece x (c.n + s)
  · exact here first
  by_cases second : c.piece x (c.n + twin s)
  · simpa [(twin_spec s).2.2] using (here second).symm
  refine or_congr (by grind [Within]) (exists_congr fun s' => and_congr_right fun mem => ?_)
  have := within _ mem
  have : s' ≠ s ∧ s' ≠ twin s := by grind
  simpa [side] using valid.far_other (s := s') inRange (by grind [twin])

/-- An edge that crosses the lifted set has one segment that crosses the set, and any other none. -/
theorem countP_segments (within : c.Within x T) (leads : c.Leads u stops v)
    (once : (stops.map (· / 2)).Nodup) :
    (Route.segments c.n ⟨u, stops, v⟩).countP (fun ends => T ends.1 ≠ T ends.2) =
      if c.lift T u ≠ c.lift T v then 1 else 0 := by
  have segment {u v} (same : c.node u = c.node v) : T u ≠ T v ↔ c.lift T u ≠ c.lift T v := by
    by_cases near : c.node v = x
    · grind [valid.lift_near within near, valid.lift_near within (same.trans near)]
    · have : ¬T u ∧ ¬T v := by grind [Within, piece]
      simp [lift, side, same, this]
  induction leads with
  | nil same => simp only [Route.segments_nil]; grind [segment same]
  | @cons u s v stops inRange same leads ih =>
    simp only [List.map_cons, List.nodup_cons] at once
    have first := segment (u := u) (v := c.n + s) (by simpa)
    -- An edge that leaves the node does not come back.
    have gone (near : c.node (c.n + s) = x) : c.lift T v ↔ c.lift T (c.n + s) := by
      have never : stops.countP (· / 2 == s / 2) = 0 := List.countP_eq_zero.2 fun s' mem same =>
        once.1 (List.mem_map.2 ⟨s', mem, by simpa using same⟩)
      have stays : c.side s (c.n + twin s) ↔ c.side s v := by
        simpa [never] using valid.changes_side leads s
      have far := stays.1 (by simpa [side] using valid.far_of_twin inRange)
      rw [valid.lift_near within near, valid.lift_far within ⟨by grind [nVertices], near⟩ far]
    have : T u ∨ T (c.n + s) → c.node (c.n + s) = x := by grind [Within, piece]
    rw [Route.segments_cons, List.countP_cons, ih once.2, valid.lift_twin within inRange]
    clear ih segment once
    grind

/-- Lifting keeps the size of a boundary. -/
theorem degree_lift (within : c.Within x T) : U.degree (c.lift T) = (c.segments U).degree T := by
  have each route (mem : route ∈ c.routes U) :=
    valid.countP_segments within (valid.leads mem) (valid.crosses_once mem)
  rw [valid.degree_routes, degree_eq_countP, segments]
  generalize c.routes U = routes at each
  induction routes with
  | nil => simp
  | cons route routes ih =>
    simp only [List.forall_mem_cons] at each
    simp only [List.flatMap_cons, List.countP_append, List.countP_cons, ih each.2, each.1]
    grind

/-- A piece has no bridge or 2-cut either. -/
theorem solid_piece (within : c.Within x T) :
    (c.segments U).degree T = 0 ∨ 3 ≤ (c.segments U).degree T :=
  valid.degree_lift within ▸ valid.solid _

/-- A stand-in has degree 3. -/
theorem degree_standIn (inPiece : c.piece x v) (standIn : c.n ≤ v) :
    (c.segments U).degree (single v) = 3 := by
  obtain ⟨s, rfl⟩ := Nat.exists_eq_add_of_le standIn
  rw [← valid.degree_lift (x := x) (by simpa [Within]),
    degree_congr fun _ => valid.crosses_lift_single]
  exact (valid.three_cut (piece_standIn.1 inPiece).1).1

/-- No edge leaves a whole piece with all its far sides. -/
theorem closed_lift (x) : U.Closed (c.lift (c.piece x)) := by
  rw [← degree_eq_zero, valid.degree_lift within_piece, degree_eq_zero]
  exact valid.closed_piece x

/-- A set and the rest of its piece are lifted to the same boundary. -/
theorem crosses_lift_rest (within : c.Within x T) :
    U.Crosses (c.lift (c.piece x \ T)) e ↔ U.Crosses (c.lift T) e := by
  have same : c.lift (c.piece x \ T) = c.lift (c.piece x) ^^^ c.lift T := by
    ext v
    rcases c.far_or_fixed x v with ⟨s, standIn, far⟩ | fixed
    · simp [valid.lift_far _ standIn far, within, within_rest, within_piece, standIn]
    · grind [fixed _ within, fixed _ (within_rest (T := T)), fixed _ within_piece, within v]
  simp [same, valid.closed_lift x e]

/-! ## Projecting -/

/-- If `S` divides no far side, then projecting and lifting keep its boundary near the node. -/
theorem crosses_project (undivided : ∀ s, c.piece x (c.n + s) → ¬U.Divides S (c.side s)) :
    U.Crosses (c.lift (c.project U x S)) e ↔ U.Crosses (S ∩ c.lift (c.piece x)) e := by
  -- The two sets differ by a closed set in each far side.
  let D := c.lift (c.project U x S) ^^^ (S ∩ c.lift (c.piece x))
  suffices ¬U.Crosses D e by grind
  intro crosses
  obtain ⟨u, v, joins, inside, outside⟩ := crosses_iff.1 crosses
  rcases c.far_or_fixed x u with ⟨s, standIn, far⟩ | fixed
  · have onSide w (far : c.side s w) : D w ↔ U.Closed (c.side s \ S) ≠ S w := by
      simp only [D, xor_apply, inter_apply, valid.lift_far within_project standIn far,
        valid.lift_far within_piece standIn far]
      simp [project, standIn, Nat.not_lt.2 (Nat.le_add_right ..)]
    have stays {Z} (closed : U.Closed Z) : Z u = Z v := by simpa [joins.crosses] using closed e
    have := @stays (c.side s ∩ S)
    have := @stays (c.side s \ S)
    have := undivided s standIn
    have := onSide u
    have := onSide v
    clear_value D
    clear stays onSide undivided
    grind [Divides]
  · simp only [D, xor_apply, inter_apply, fixed _ within_project, fixed _ within_piece] at inside
    simp [project, (valid.ends joins).1, and_comm] at inside

/-- Moving a far side wholly into a set, or else wholly out of it, does not enlarge its boundary. -/
theorem uncross (inRange : s < 2 * c.nCuts) (S) :
    U.degree (S ∪ c.side s) ≤ U.degree S ∨ U.degree (S \ c.side s) ≤ U.degree S := by
  have := (valid.three_cut inRange).1
  have := U.submodular S (c.side s)
  have := U.posimodular S (c.side s)
  have := U.degree_le_parts S (c.side s)
  have := valid.solid (c.side s \ S)
  omega

/-- A set in the union gives one in a piece, with the same real vertices and no larger a
boundary. -/
theorem exists_within (x S) : ∃ T, c.Within x T ∧ (c.segments U).degree T ≤ U.degree S ∧
    ∀ v < c.n, c.node v = x → (T v ↔ S v) := by
  have flatten j : ∃ S', U.degree S' ≤ U.degree S ∧ (∀ v, c.node v = x → (S' v ↔ S v)) ∧
      ∀ s < j, c.piece x (c.n + s) → (∀ v, c.side s v → S' v) ∨ ∀ v, c.side s v → ¬S' v := by
    induction j with
    | zero => exact ⟨S, by simp⟩
    | succ j ih =>
      obtain ⟨S', le, agrees, flat⟩ := ih
      by_cases standIn : ¬c.piece x (c.n + j)
      · exact ⟨S', le, agrees, fun s _ h => flat s (by grind) h⟩
      obtain ⟨inRange, atX⟩ := piece_standIn.1 (not_not.1 standIn)
      have near v (h : c.node v = x) : ¬c.side j v := by grind [side, valid.not_far_self inRange]
      have apart s v (h : c.piece x (c.n + s)) : c.side s v → c.side j v → s = j :=
        valid.far_disjoint (piece_standIn.1 h).1 inRange ((piece_standIn.1 h).2.trans atX.symm)
      -- Either move leaves the other far sides as they are.
      obtain ⟨moved, le', outside, inside⟩ : ∃ moved, U.degree moved ≤ U.degree S' ∧
          (∀ v, ¬c.side j v → (moved v ↔ S' v)) ∧
          ((∀ v, c.side j v → moved v) ∨ ∀ v, c.side j v → ¬moved v) := by
        rcases valid.uncross inRange S' with le' | le' <;> exact ⟨_, le', by grind⟩
      refine ⟨moved, Nat.le_trans le' le, by grind, fun s _ h => ?_⟩
      by_cases same : s = j
      · exact same ▸ inside
      have kept v (far : c.side s v) := outside v fun far' => same (apart s v h far far')
      simpa +contextual only [kept] using flat s (by omega) h
  obtain ⟨S', le, agrees, flat⟩ := flatten (2 * c.nCuts)
  refine ⟨c.project U x S', within_project, Nat.le_trans ?_ le, by
    grind [project, piece, nVertices]⟩
  rw [← valid.degree_lift within_project]
  refine degree_mono fun e crosses => ?_
  rw [valid.crosses_project] at crosses
  · grind [valid.closed_lift x e, Crosses]
  · intro s standIn divides
    rcases flat s (piece_standIn.1 standIn).1 standIn with all | none
    · exact divides.2 (by grind [Closed, Crosses])
    · exact divides.1 (by grind [Closed, Crosses])

end ValidFour

end Certificate
