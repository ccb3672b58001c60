# Writes the matrix of write.py with R itself. Run `LC_ALL=C.UTF-8 Rscript write.R` in this folder.
states <- c("sun", "light rain", "Böen")
plain <- matrix(c(0.7, 0.2, 0.1, 0, 0.455, 0.545, 0.3, 0.7, 0), 3, byrow = TRUE)
named <- plain
dimnames(named) <- list(states, states)
axes <- plain
dimnames(axes) <- list(from = c("a", "b", "c"), to = c("a", "b", "c"))
numbered <- plain
dimnames(numbered) <- list(1:3, 1:3)

path <- function(name) file.path("written", paste0("r_", name))
show <- function(name, value, width = 80) {
  options(width = width)
  writeLines(capture.output(print(value)), path(name))
}
show("plain.txt", plain)
show("plain_wrapped.txt", plain, 16)
show("plain_axes.txt", axes)
show("plain_axes_wrapped.txt", axes, 18)
show("plain_numbered.txt", numbered)
show("plain_numbered_wrapped.txt", numbered, 13)
show("plain_frame.txt", as.data.frame(plain))
show("plain_pairs.txt", as.data.frame(as.table(numbered)))
show("plain_triples.txt", Matrix::summary(Matrix::Matrix(plain, sparse = TRUE)))
dput(plain, path("plain_dput.R"))
dput(named, path("dput.R"))
write.csv(named, path("write.csv"))
write.csv2(named, path("write_csv2.csv"))
write.table(named, path("write_table.txt"))
write.csv(as.data.frame(as.table(named)), path("pairs.csv"))
invisible(Matrix::writeMM(Matrix::Matrix(plain, sparse = TRUE), path("plain.mtx")))
