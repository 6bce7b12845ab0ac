struct pc_lock {
	u_int pcl_gen;
};

u_int pc_mprod_enter(struct pc_lock *);
void pc_mprod_leave(struct pc_lock *, u_int);
void pc_cons_enter(struct pc_lock *, u_int *);
int pc_cons_leave(struct pc_lock *, u_int *);
