/* The borrowed headers include this, and use none of it. */
