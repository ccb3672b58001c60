% Writes the matrix of write.py with Octave itself. Run `octave write.m` in this folder.
P = [0.7 0.2 0.1; 0 0.455 0.545; 0.3 0.7 0];
S = sparse(P);
save_precision(15);
save_header_format_string("# Created by Octave");
save("written/octave_saved.txt", "P");
save("written/octave_sparse.txt", "S");
save("-ascii", "written/octave_ascii.txt", "P");
csvwrite("written/octave.csv", P);
texts = {"display", evalc("P"); "literal", mat2str(P); "rats", evalc("format rat; P, format short")};
for row = texts'
  file = fopen(["written/octave_" row{1} ".txt"], "w");
  fputs(file, row{2});
  fclose(file);
end
