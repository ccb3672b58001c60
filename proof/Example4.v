(* The checker passes the certificate of the paper's Example 4, so its theorem is not empty. What the bytes mean is
   what the paper prints, which tests the meaning too. *)
From Semidet Require Import Meaning Soundness.

Definition example4 : string :=
"semidet-certificate 1
rule paper
states 2
state ""s1""
state ""s2""
symbol ""x1""
scale 1
row 1 1:2 2:3
row 2 1:1
step 1 1:1 2:1 empties 2:1
step 1 2:- empties 1:1
step 3 1:2 empties 1:2
done terms 3 total 5 kind semideterministic deviation 0
symbol ""x2""
scale 1
row 1 1:1 2:2
row 2 2:3
step 1 1:1 2:2 empties 1:1
step 2 1:2 empties 1:2 2:2
done terms 2 total 3 kind deterministic deviation 0
end states 2 symbols 2 class general
".

Definition written_out {A} (f : cell -> A) := map (fun i => map (fun j => f (i, j)) (one_to 2)) (one_to 2).
Definition matrix_written_out b := written_out (fun c => Qred (matrix_of b c)).
Definition terms_written_out b := map (fun t => (Qred (coefficient t), written_out (ones (holds t)))) (terms_of b).

Theorem example4_is_accepted : exists c found,
  accepts example4 0 c found /\
  map matrix_written_out (blocks c) = [[[2; 3]; [1; 0]]; [[1; 2]; [0; 3]]] /\
  map terms_written_out (blocks c) =
    [[(1, [[1; 0]; [1; 0]]); (1, [[1; 0]; [0; 0]]); (3, [[0; 1]; [0; 0]])];
     [(1, [[1; 0]; [0; 1]]); (2, [[0; 1]; [0; 1]])]].
Proof. do 2 eexists. split; [vm_compute; reflexivity|]. now vm_compute. Qed.
