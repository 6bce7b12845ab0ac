struct socket;
