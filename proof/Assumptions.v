(* Prints what the theorems assume. The build fails unless that is nothing. *)
From Semidet Require Import Soundness Paper Example4.

Print Assumptions checker_is_sound.
Print Assumptions example4_is_accepted.
Print Assumptions sum_of_partial_maps.
Print Assumptions convex_sum_of_total_maps.
Print Assumptions product_on_every_word.
Print Assumptions decompositions_factor.
Print Assumptions generalized_semiautomata_factor.
Print Assumptions stochastic_semiautomata_factor.
