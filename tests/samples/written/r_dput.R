structure(c(0.7, 0, 0.3, 0.2, 0.455, 0.7, 0.1, 0.545, 0), dim = c(3L, 
3L), dimnames = list(c("sun", "light rain", "Böen"), c("sun", 
"light rain", "Böen")))
